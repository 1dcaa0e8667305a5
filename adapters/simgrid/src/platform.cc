#include "platform.h"

#include "elements.h"

#include <simgrid/engine.h>
#include <simgrid/kernel/routing/NetPoint.hpp>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/Host.hpp>
#include <xbt/asserts.h>

#include <algorithm>
#include <csignal>
#include <cstring>

XBT_LOG_NEW_DEFAULT_CATEGORY(ssk, "Space Shift Keying radios");

namespace s4u = simgrid::s4u;

namespace
{

void list_zones(const s4u::NetZone *zone, std::vector<ssk_sg::PlatformElement> &elements)
{
    elements.push_back(
        {{"zone", zone->get_cname(), ssk_sg::is_outermost(*zone), nullptr, nullptr, nullptr, 0},
         zone->get_properties()});
    for (const s4u::NetZone *child : zone->get_children()) {
        list_zones(child, elements);
    }
}

/* Routes hold the halves of a split-duplex link, NAME_UP and NAME_DOWN, but the whole has the
 * properties. */
const s4u::Link *whole_link_of(const s4u::Link *link)
{
    const std::string &name = link->get_name();
    const size_t cut = name.rfind('_');
    if (cut == std::string::npos || (name.substr(cut) != "_UP" && name.substr(cut) != "_DOWN")) {
        return link;
    }
    try {
        return s4u::SplitDuplexLink::by_name(name.substr(0, cut));
    } catch (const std::invalid_argument &) {
        return link;
    }
}

bool is_sanitized()
{
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
    return true;
#elif defined(__has_feature)
    return __has_feature(address_sanitizer) || __has_feature(thread_sanitizer);
#else
    return false;
#endif
}

void start_engine()
{
    /* Guard pages would limit the actors to half of the mappings that Linux allows a process. Small
     * stacks do, since the actors' work runs on the kernel's. The sanitizers cannot follow
     * SimGrid's own switching of stacks. */
    std::string words[] = {"ssksim", "--log=root.thresh:warning", "--cfg=contexts/guard-size:0",
                           is_sanitized() ? "--cfg=contexts/factory:thread"
                                          : "--cfg=contexts/stack-size:16"};
    char *arguments[] = {words[0].data(), words[1].data(), words[2].data(), words[3].data(),
                         nullptr};
    int count = 4;
    /* SimGrid's own handler would report an interruption as a failure. */
    struct sigaction interrupt = {};
    sigaction(SIGINT, nullptr, &interrupt);
    simgrid_init(&count, arguments);
    sigaction(SIGINT, &interrupt, nullptr);
}

} // namespace

bool ssk_sg_has_engine(void)
{
    return s4u::Engine::has_instance();
}

bool ssk_sg_has_platform(void)
{
    return ssk_sg_has_engine() && ssk_sg::has_platform(*s4u::Engine::get_instance());
}

void ssk_sg_make_platform(const ssk_node *nodes, size_t count, sg_host_t *hosts)
{
    start_engine();
    /* Zones and hosts share their names, and this one is longer than any node's. */
    size_t longest = 0;
    for (size_t i = 0; i < count; i++) {
        longest = std::max(longest, std::strlen(nodes[i].name));
    }
    s4u::NetZone *zone = ssk_sg::add_empty_zone("air" + std::string(longest, '_'));
    for (size_t i = 0; i < count; i++) {
        hosts[i] = ssk_sg::add_host(*zone, nodes[i].name);
    }
    zone->seal();
}

const char *ssk_sg_non_host_type(const char *name)
{
    const auto *point = s4u::Engine::get_instance()->netpoint_by_name_or_null(name);
    if (!point || point->is_host()) {
        return nullptr;
    }
    return point->is_router() ? "router" : "zone";
}

bool ssk_sg_is_split_duplex(const_sg_link_t link)
{
    return link->get_sharing_policy() == s4u::Link::SharingPolicy::SPLITDUPLEX;
}

ssk_sg::PlatformElement ssk_sg::element_of(s4u::Host *host)
{
    return {{"host", host->get_cname(), false, host, nullptr, nullptr, 0}, host->get_properties()};
}

std::vector<ssk_sg::PlatformElement> ssk_sg::list_elements()
{
    const s4u::Engine *engine = s4u::Engine::get_instance();
    std::vector<PlatformElement> elements;
    list_zones(engine->get_netzone_root(), elements);
    std::vector<s4u::Host *> hosts = engine->get_all_hosts();
    std::sort(hosts.begin(), hosts.end(), [](const s4u::Host *a, const s4u::Host *b) {
        return std::strcmp(a->get_cname(), b->get_cname()) < 0;
    });
    for (s4u::Host *host : hosts) {
        elements.push_back(element_of(host));
    }
    for (s4u::Link *link : engine->get_all_links()) {
        const s4u::Link *whole = whole_link_of(link);
        elements.push_back({{"link", whole->get_cname(), false, nullptr, link, nullptr, 0},
                            whole->get_properties()});
    }
    return elements;
}

std::vector<ssk_sg_property> ssk_sg::list_prefixed(const Properties &properties)
{
    std::vector<ssk_sg_property> prefixed;
    for (const auto &[key, value] : properties) {
        if (has_prefix(key)) {
            prefixed.push_back({key.c_str() + std::strlen(SSK_SG_PREFIX), value.c_str()});
        }
    }
    std::sort(prefixed.begin(), prefixed.end(),
              [](const auto &a, const auto &b) { return std::strcmp(a.key, b.key) < 0; });
    return prefixed;
}

ssk_status ssk_sg_visit_properties(ssk_sg_visitor visit, void *context, ssk_error *error)
{
    for (ssk_sg::PlatformElement &element : ssk_sg::list_elements()) {
        const std::vector<ssk_sg_property> prefixed = ssk_sg::list_prefixed(*element.properties);
        element.description.properties = prefixed.data();
        element.description.count = prefixed.size();
        if (!prefixed.empty()) {
            SSK_TRY(visit(context, &element.description, error));
        }
    }
    return SSK_OK;
}

void ssk_sg_watch_hosts(void (*switched)(const_sg_host_t host))
{
    ssk_sg::on_host_switched([switched](const s4u::Host &host) { switched(&host); });
}

void ssk_sg_die(const char *message)
{
    xbt_die("%s", message);
}
