"""What the sheets that we draw are made of: styles, pages, tables and charts."""
