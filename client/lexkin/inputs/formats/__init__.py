"""One reader for each format. `table` lists them, and loads each when it is first needed."""
