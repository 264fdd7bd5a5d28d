"""Each input, declared once: its checks, its defaults and its Python keyword."""
