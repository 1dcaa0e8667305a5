/* A campaign's record and a topology, as the JSON that the store holds.
 *
 * Jansson drops a character of a string, and reads on, if its buffer cannot grow. A program that
 * must not go on from that makes Jansson's allocations fail for good once one has. */
#ifndef SSK_CAMPAIGN_JSON_H
#define SSK_CAMPAIGN_JSON_H

#include <ssk/campaign/record.h>
#include <ssk/campaign/row_view.h>

#define JSON_SPACES " \t\r\n"
#define JSON_UNREADABLE "the store's record of the campaign cannot be read"

/* These two give text from malloc, or NULL if memory runs out. */
char *record_pack(const campaign_record *record);
char *topology_pack(const ssk_network *network);

/* For a zeroed record. */
ssk_status record_unpack(const char *packed, campaign_record *record, ssk_error *error);
ssk_status topology_unpack(const char *text, stored_topology *topology, ssk_error *error);

/* What the store knows a network's topology by. `key` has SSK_DIGEST_TEXT_SIZE bytes. */
void topology_key(const ssk_network *network, char *key);

#endif
