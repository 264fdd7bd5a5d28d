"""What any table has: a heading, rows that count, and columns known by header and content."""
