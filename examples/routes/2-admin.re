^/users/admin$
