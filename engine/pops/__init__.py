"""Piece of Pie Search (Pothitos and Stamatopoulos 2016), and the searches it is compared with."""
