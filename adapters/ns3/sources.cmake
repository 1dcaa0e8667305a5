# The sources of the ns-3 model, for the adapter's library and for the module in contrib/ssk.
set(ssk_ns3_sources
  src/aodv_feedback.cc
  src/channel.cc
  src/device_registry.cc
  src/energy_model.cc
  src/error_model.cc
  src/flow_control.cc
  src/frame_log.cc
  src/helper.cc
  src/ideal_adaptation.cc
  src/modes.cc
  src/net_device.cc
  src/net_device_type.cc
  src/phy.cc
  src/settings.cc)
