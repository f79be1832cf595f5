/* The language's help, written out from the compiler's own tables. */
#pragma once

#include "compiler/forms/columns.h"

typedef struct {
    char *term, *text;
} HelpRow;

typedef struct {
    const char *section;
    char *name;
    guint lines;  /* 1 << LineKind for each kind of line that it belongs on */
    char *syntax; /* or NULL */
    char *summary;
    GArray *rows; /* HelpRow */
} HelpTopic;

/* A new array of HelpTopic, by section. All the texts are plain. */
GArray *help_topics_new(void);

/* The index of the topic for a word on a kind of line. With no word, or one that has no topic, it
 * is the topic of the line's columns, else the first. */
guint help_topics_find(const GArray *topics, const char *word, LineKind kind);

/* Whether the topic mentions the text, in any letter case. */
gboolean help_topic_mentions(const HelpTopic *topic, const char *text);
