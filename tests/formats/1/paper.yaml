# The paper's own example (Table I): three cells in a chain, and nine flows that do not all fit.
# The best choice is flows 2, 3, 4, 8 and 9, which earns 177.
format: 1
name: paper

superframe:
  slots: 3              # T

channels: [1, 2]        # F = 2

interference:
  hops: 1               # 1 hears 2, and 2 hears 3

cells:
  - name: 1
  - name: 2
  - name: 3

# Without `slot_time` and `fragment_size`, periods (p) count slots and sizes (c) fragments.
flows:
  - {name: 1, cell: 1, period: 10, size: 1, reward: 8}
  - {name: 2, cell: 1, period: 4, size: 3, reward: 39}
  - {name: 3, cell: 1, period: 7, size: 3, reward: 38}
  - {name: 4, cell: 2, period: 10, size: 1, reward: 50}
  - {name: 5, cell: 2, period: 6, size: 5, reward: 29}
  - {name: 6, cell: 2, period: 7, size: 6, reward: 41}
  - {name: 7, cell: 3, period: 5, size: 3, reward: 3}
  - {name: 8, cell: 3, period: 11, size: 4, reward: 20}
  - {name: 9, cell: 3, period: 9, size: 6, reward: 30}

options:
  placement: packed     # the paper's order of slots, which gives its Table II
