"""What any report shares: style, tables, pages, result files, and the commands' plots."""
