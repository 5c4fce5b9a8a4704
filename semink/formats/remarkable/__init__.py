"""reMarkable tablets: single pages, bundles, and the documents of a xochitl folder."""
