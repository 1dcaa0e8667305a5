#include "mac/protocols.h"

#define NAME(type, name, protocol) name,
#define DECLARATION(type, name, protocol) extern const ssk_mac_protocol protocol;
#define ADDRESS(type, name, protocol) &(protocol),

SSK_MAC_LIST(DECLARATION)

static const ssk_mac_protocol *const protocols[] = {SSK_MAC_LIST(ADDRESS)};

const char *const ssk_mac_names[] = {SSK_MAC_LIST(NAME) NULL};

const ssk_mac_protocol *ssk_mac_protocol_of(const ssk_mac_config *mac)
{
    return protocols[mac->type];
}

ssk_mac_properties ssk_mac_properties_of(const ssk_mac_config *mac)
{
    const bool exists = (unsigned)mac->type < SSK_MAC_TYPE_COUNT;
    return exists ? protocols[mac->type]->properties : (ssk_mac_properties){0};
}
