/* All that differs between the versions of SimGrid, for the adapter's C++ files. */
#ifndef SSK_SIMGRID_VERSIONS_H
#define SSK_SIMGRID_VERSIONS_H

#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/Host.hpp>
#include <simgrid/s4u/Link.hpp>
#include <simgrid/version.h>

#if __has_include(<simgrid/simcall.hpp>)
#include <simgrid/simcall.hpp>
#else
#include <simgrid/simix.hpp>
#endif

namespace ssk_sg
{

namespace s4u = simgrid::s4u;

inline void on_host_switched(const std::function<void(const s4u::Host &)> &callback)
{
#if SIMGRID_VERSION >= 33400
    s4u::Host::on_onoff_cb(callback);
#else
    s4u::Host::on_state_change_cb(callback);
#endif
}

inline double load_of(const s4u::Link &link)
{
#if SIMGRID_VERSION >= 33400
    return link.get_load();
#else
    return link.get_usage();
#endif
}

#if SIMGRID_VERSION_MAJOR >= 4

/* The root is a zone `_world_` that SimGrid makes on demand. A platform file's own outermost zone
 * is its one child. */
inline bool has_platform(const s4u::Engine &engine)
{
    return engine.get_host_count() > 0;
}

inline bool is_outermost(const s4u::NetZone &zone)
{
    const s4u::NetZone *root = s4u::Engine::get_instance()->get_netzone_root();
    const std::vector<s4u::NetZone *> children = root->get_children();
    return &zone == root ||
           (children.size() == 1 && children[0] == &zone && root->get_name() == "_world_");
}

inline s4u::NetZone *add_empty_zone(const std::string &name)
{
    return s4u::Engine::get_instance()->get_netzone_root()->add_netzone_empty(name);
}

inline s4u::Host *add_host(s4u::NetZone &zone, const std::string &name)
{
    return zone.add_host(name, 1.0);
}

#else

inline bool has_platform(const s4u::Engine &engine)
{
    return engine.get_netzone_root() != nullptr;
}

inline bool is_outermost(const s4u::NetZone &zone)
{
    return &zone == s4u::Engine::get_instance()->get_netzone_root();
}

inline s4u::NetZone *add_empty_zone(const std::string &name)
{
    return s4u::create_empty_zone(name);
}

inline s4u::Host *add_host(s4u::NetZone &zone, const std::string &name)
{
    return zone.create_host(name, 1.0);
}

#endif

} // namespace ssk_sg
#endif
