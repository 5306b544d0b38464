"""The named file formats, each recognised by its signature or its extension."""
