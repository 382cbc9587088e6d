"""The moves worth trying, each of which undoes one operation, and their scores."""
