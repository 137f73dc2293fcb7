^/users/(me|self)$
