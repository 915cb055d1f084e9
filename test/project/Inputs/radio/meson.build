project('radio', 'c')
table = custom_target('table', output: 'table.c', capture: true,
                      command: executable('maketable', 'maketable.c'))
frames = static_library('frames', 'frame.c', 'scramble.c', 'count.c', table)
executable('radio', 'main.c', link_with: frames)
