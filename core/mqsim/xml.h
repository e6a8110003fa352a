/* As much of XML as MQSim's files use: nested elements that hold either elements or text.
 * Attributes, comments and declarations are passed over; entities are left as written. */
#ifndef CORE_MQSIM_XML_H
#define CORE_MQSIM_XML_H

#include "core/lines.h"

typedef struct {
    const char *name;
    const char *parent; /* "" for the root */
    const char *text;   /* trimmed; "" if it has none */
    uint64_t line;
    bool has_children;
} XmlElement;

/* In the order of their start tags, so the root is first. */
typedef struct {
    XmlElement *elements;
    uint32_t count;
} XmlDocument;

/* Whether a file that starts with `head` is meant as XML. */
bool xml_starts(const char *head);

/* Reads the rest of the file. False after an error. */
bool xml_read(Diag *diag, Lines *lines, XmlDocument *document);

#endif
