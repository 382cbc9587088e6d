"""Starting a study from a folder of downloads."""
