#!/usr/bin/env bash
# The packages of SimGrid: the engine, a C program by CMake, and a C++ one by pkg-config.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

unpack '*'
examples=$source_dir/adapters/simgrid/examples

# check_program PROGRAM EXAMPLE: it prints what the build tree's example does.
check_program() {
    "$BUILD_DIR/examples/simgrid/$2" "$examples/sensors.xml" >expected
    "$1" "$examples/sensors.xml" >found
    [[ -s found ]] || fail "$1 printed nothing"
    diff expected found
}

build_outside -DPROGRAM="$examples/datagrams.c" -DLIBRARY=simgrid -DCOMPONENT=simgrid
is_shared outside/shared
check_program outside/shared datagrams
check_program outside/static datagrams
build_with_pkg_config mailboxes "$CXX" "$examples/mailboxes.cc" ssk-simgrid
check_program ./mailboxes mailboxes

# The manual's blocks, amid what a program has anyway.
cat >manual.c <<END
$(printf '#include <%s.h>\n' ssk/simgrid/plugin simgrid/engine stdio)
int main(int argc, char **argv)
{
    simgrid_init(&argc, argv);
    $(snippet simgrid.md ssk_simgrid_enable)
    simgrid_run();
}
END
build_with_pkg_config manual "$CC" manual.c ssk-simgrid
cp "$examples/sensors.xml" platform.xml
./manual
ln -s "$BUILD_DIR" build
ln -s "$source_dir/adapters" adapters
for example in mailboxes datagrams rover; do
    snippet simgrid.md "build/examples/simgrid/$example" | bash -e
done

mv "$prefix" moved
check_example "$scratch/moved" --engine simgrid
