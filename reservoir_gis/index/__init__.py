"""Private. The R*-tree, after Beckmann, Kriegel, Schneider and Seeger (1990)."""
