/* The tags of MQSim's drive file (Tavakkol et al., "MQSim: A Framework for Enabling Realistic
 * Studies of Modern Multi-Queue SSD Devices"), with their values checked. */
#ifndef CORE_MQSIM_TAGS_H
#define CORE_MQSIM_TAGS_H

#include "core/mqsim/xml.h"

typedef struct {
    const char *name;
    const char *text; /* a word is in upper case */
    double number;
    uint64_t line; /* the root's, if the file leaves the tag to MQSim's default */
    bool written;
    bool used;
} MqsimTag;

typedef struct {
    Diag *diag;
    const char *file;
    MqsimTag *tags;
    const char *unknown; /* the elements that MQSim does not read either, listed */
} MqsimTags;

/* False after an error. */
bool mqsim_tags_read(MqsimTags *tags, Diag *diag, Lines *lines);

/* `name` must be one of MQSim's. This does not mark it used. */
MqsimTag *mqsim_tag(const MqsimTags *tags, const char *name);

/* The one warning, for all that the file sets and nothing used. */
void mqsim_tags_warn(const MqsimTags *tags);

#endif
