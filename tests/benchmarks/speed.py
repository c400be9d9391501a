def tables(_):
    return []
