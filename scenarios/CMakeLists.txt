ssk_layer(scenarios
  src/axes.c
  src/bind.c
  src/build/flows.c
  src/build/nodes.c
  src/build/scenario.c
  src/files/columns.c
  src/files/file.c
  src/files/lists.c
  src/files/matrices.c
  src/files/movements.c
  src/files/npy.c
  src/files/positions.c
  src/files/sheet.c
  src/keys/channel.c
  src/keys/nodes.c
  src/keys/radio.c
  src/keys/setting.c
  src/keys/top.c
  src/quantity.c
  src/reader.c
  src/review.c
  src/study.c
  src/yaml/edit.c
  src/yaml/parse.c
  src/yaml/write.c)
ssk_layer_needs(scenarios LAYERS models PRIVATE yaml zlib)
ssk_install_layer(scenarios "The reader of ssksim's scenario files")
