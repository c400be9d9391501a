def tables(_): return []
