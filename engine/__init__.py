"""All of SearchLens's computation. Nothing here knows about the dashboard."""
