^/users/\d+/?$
