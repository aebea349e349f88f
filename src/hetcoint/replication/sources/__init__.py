"""Where the data come from: a local folder, the publisher, or a stand-in."""
