"""From genes to families: by name, by table and by protein; and synteny blocks."""
