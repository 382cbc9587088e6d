"""From the events on each branch to what a paper says of them: how fast, how large, how often."""
