#include "property_watch.h"

#include "elements.h"

#include <algorithm>
#include <charconv>
#include <unordered_set>

namespace s4u = simgrid::s4u;
using ssk_sg::PlatformElement;

namespace
{

/* For the others a change is always refused, so it matters less when it is found. */
constexpr size_t STATIONS_PER_OTHER_ELEMENT = 16;

class WatchedElement
{
  public:
    explicit WatchedElement(const PlatformElement &element) : element_(element)
    {
        remember();
    }

    /* Keeps the properties in the order of their map, which stays until one is added. */
    void remember()
    {
        known_.clear();
        for (const auto &property : *element_.properties) {
            if (ssk_sg::has_prefix(property.first)) {
                known_.emplace_back(property);
            }
        }
    }

    void look(void (*changed)(const ssk_sg_element *element))
    {
        if (!element_.properties || is_as_known()) {
            return;
        }
        ssk_sg::Properties news;
        for (const auto &[key, value] : *element_.properties) {
            if (std::find(known_.begin(), known_.end(), Property(key, value)) == known_.end()) {
                news.emplace(key, value);
            }
        }
        remember();
        const std::vector<ssk_sg_property> prefixed = ssk_sg::list_prefixed(news);
        ssk_sg_element element = element_.description;
        element.properties = prefixed.data();
        element.count = prefixed.size();
        if (element.count > 0) {
            changed(&element);
        }
    }

    void forget()
    {
        element_.properties = nullptr;
    }

    s4u::Host *host() const
    {
        return element_.description.host;
    }

  private:
    using Property = std::pair<std::string, std::string>;

    bool is_as_known() const
    {
        auto known = known_.begin();
        for (const auto &[key, value] : *element_.properties) {
            if (known != known_.end() && key == known->first && value == known->second) {
                ++known;
            } else if (ssk_sg::has_prefix(key)) {
                return false;
            }
        }
        return true;
    }

    PlatformElement element_;
    std::vector<Property> known_;
};

struct Round {
    std::vector<WatchedElement> elements;
    size_t next = 0;
};

struct Watch {
    void (*changed)(const ssk_sg_element *element) = nullptr;
    Round stations;
    Round others;
    std::unordered_map<const s4u::Host *, size_t> other_hosts; /* Their places in `others`. */

    void go_round(Round &round, size_t most) const
    {
        for (size_t i = std::min(most, round.elements.size()); i > 0; i--) {
            round.elements[round.next].look(changed);
            round.next = round.next + 1 < round.elements.size() ? round.next + 1 : 0;
        }
    }
};

/* Never freed, since SimGrid destroys its hosts after our static objects. */
Watch *watch;

} // namespace

void ssk_sg_watch_properties(const sg_host_t *stations, size_t station_count,
                             void (*changed)(const ssk_sg_element *element), void (*pause)(void))
{
    watch = new Watch;
    watch->changed = changed;
    const std::unordered_set<const s4u::Host *> with_radio(stations, stations + station_count);
    for (size_t i = 0; i < station_count; i++) {
        watch->stations.elements.emplace_back(ssk_sg::element_of(stations[i]));
    }
    for (const PlatformElement &element : ssk_sg::list_elements()) {
        const s4u::Host *host = element.description.host;
        if (with_radio.count(host) == 0) {
            watch->other_hosts[host] = watch->others.elements.size();
            watch->others.elements.emplace_back(element);
        }
    }
    s4u::Host::on_destruction_cb([](const s4u::Host &host) {
        const auto found = watch->other_hosts.find(&host);
        if (found != watch->other_hosts.end()) {
            watch->others.elements[found->second].forget();
        }
    });
    s4u::Engine::on_simulation_end_cb([pause] {
        watch->go_round(watch->stations, SIZE_MAX);
        watch->go_round(watch->others, SIZE_MAX);
        pause();
    });
}

void ssk_sg_look_at_station(size_t station)
{
    watch->stations.elements[station].look(watch->changed);
}

void ssk_sg_look_around(size_t stations)
{
    watch->go_round(watch->stations, stations);
    watch->go_round(watch->others, stations / STATIONS_PER_OTHER_ELEMENT);
}

void ssk_sg_write_property(size_t station, const char *key, const char *value)
{
    WatchedElement &element = watch->stations.elements[station];
    element.host()->set_property(std::string(SSK_SG_PREFIX) + key, value);
    element.remember();
}

void ssk_sg_write_numbers(const double *numbers, size_t count, char text[SSK_SG_NUMBERS_SIZE])
{
    char *end = text;
    for (size_t i = 0; i < count; i++) {
        end = std::to_chars(end, text + SSK_SG_NUMBERS_SIZE, numbers[i]).ptr;
        *end++ = i + 1 < count ? ' ' : '\0';
    }
}
