"""What is particular to the annotations of mitochondria and plastids."""
