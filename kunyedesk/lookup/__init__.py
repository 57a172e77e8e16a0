"""Copy cataloguing: asking other catalogues over Z39.50 and SRU, and making their records ours."""
