"""From a URL or a mirror to a file."""
