(b+ab)*
