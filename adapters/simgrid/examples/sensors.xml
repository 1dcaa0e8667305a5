<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- Three sensors reach a wired server through a gateway. -->
<platform version="4.1">
  <zone id="field" routing="Floyd">
    <prop id="ssk/radio.nt" value="4"/>
    <prop id="ssk/radio.pilots" value="3"/>
    <prop id="ssk/radio.tx_power" value="0dBm"/>
    <prop id="ssk/mac.type" value="csma"/>
    <prop id="ssk/payload" value="256"/>

    <host id="sensor0" speed="10Mf"><prop id="ssk/position" value="10 0"/></host>
    <host id="sensor1" speed="10Mf"><prop id="ssk/position" value="0 25"/></host>
    <host id="sensor2" speed="10Mf"><prop id="ssk/position" value="-45 0"/></host>
    <host id="gateway" speed="1Gf">
      <prop id="ssk/position" value="0 0 3"/>
      <prop id="ssk/radio.nr" value="4"/>
    </host>
    <host id="server" speed="10Gf"/>

    <!-- Its bandwidth and latency count only while the plugin is off. -->
    <link id="air" bandwidth="2Mbps" latency="10us">
      <prop id="ssk/gateway" value="gateway"/>
    </link>
    <link id="fibre" bandwidth="1Gbps" latency="1ms"/>

    <route src="sensor0" dst="gateway"><link_ctn id="air"/></route>
    <route src="sensor1" dst="gateway"><link_ctn id="air"/></route>
    <route src="sensor2" dst="gateway"><link_ctn id="air"/></route>
    <route src="gateway" dst="server"><link_ctn id="fibre"/></route>
  </zone>
</platform>
