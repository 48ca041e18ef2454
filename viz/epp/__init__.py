"""The Equi-partitioning page's pictures and sections."""
