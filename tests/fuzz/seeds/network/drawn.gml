Creator "yFiles"
Version 2.2
# Three towns.
graph [
  name "Three towns"
  node [ id 0 label "Z&#252;rich" graphics [ x 10.0 y 20.0 fill "#FFCC00" ] ]
  node [ id 1 LabelGraphics [ text "R&amp;D" ] capacity "400G" ]
  node [ id "c" extra [ depth [ deep 1 ] ] ]
  edge [ source 0 target 1 capacity 1.E10 weight 2 srlg "duct" srlg "bridge" ]
  edge [ source 1 target "c" bandwidth "2.5 Gbit/s" weight NAN buffer "5 ms" ]
  edge [ source 0 target "c" capacity +INF weight 9 directed 1 ]
]
