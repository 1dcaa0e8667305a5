#!/usr/bin/env bash
# The packages of ns-3: the engine, a script by CMake, and a C program by pkg-config.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

unpack '*'
examples=$source_dir/adapters/ns3/examples

build_outside -DPROGRAM="$examples/udp_link.cc" -DLIBRARY=ns3 -DCOMPONENT=ns3 -DLANGUAGES=CXX
is_shared outside/shared
for program in outside/{shared,static}; do
    expect '^100 of 100 arrived' "$program" --ns3::SskNetDevice::Pilots=2
    expect '^0 of 100 arrived' "$program" --distance=5000
done
build_with_pkg_config walk_away "$CC" "$examples/walk_away.c" ssk-ns3
./walk_away | diff - <("$BUILD_DIR/adapters/ns3/walk_away")

# The manual's blocks, amid what a script has anyway.
{ snippet ns3.md 'SskHelper ssk' && snippet ns3.md SskErrorModel; } >blocks
cat >manual.cc <<END
$(grep '^#include' blocks)
$(printf '#include <ns3/%s.h>\n' double mobility-helper pointer propagation-loss-model \
    simple-net-device simulator string uinteger)
using namespace ns3;
int main()
{
    NodeContainer nodes(2);
    MobilityHelper().Install(nodes);
    auto device = CreateObject<SimpleNetDevice>();
    $(grep -v '^#include' blocks)
    Simulator::ScheduleNow([&] { devices.Get(0)->Send(Create<Packet>(100), devices.Get(1)->GetAddress(), 0x88b5); });
    Simulator::Run();
    Simulator::Destroy();
}
END
build_with_pkg_config manual "$CXX" manual.cc ssk-ns3 -std=c++2b
./manual
(($(stat -c %s ssk-1-0.pcap) > 100)) || fail "the manual's radio received nothing"

rm -rf outside
expect_failure 'needs CXX' build_outside -DCOMPONENT=ns3

mv "$prefix" moved
check_example "$scratch/moved" --engine ns3
