^/users/(?!admin\b)[\w-]+$
