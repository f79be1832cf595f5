/* What the JSON files share: careful reading, a check of their members, and one way of writing. */
#pragma once

#include "emulator/arch/fail.h"

#include <json-glib/json-glib.h>

#define JSON_FILE_MAX_MEGABYTES 32
#define JSON_FILE_MAX_DEPTH 32

/* Reads UTF-8, or UTF-16 with a byte-order mark. Errors name the file. */
JsonNode *json_file_read(const char *path, GError **error);

/* The same for bytes in hand. Errors give the line, and leave the file's name to the caller. */
JsonNode *json_file_parse(const char *bytes, gsize length, GError **error);

/* Indented, with a last line end, as new text. */
char *json_file_text(JsonNode *root);

/* Ends the builder's outermost object, and gives the text of the whole. */
char *json_file_finish(JsonBuilder *builder);

typedef enum {
    MEMBER_TEXT,
    MEMBER_NUMBER, /* whole, from `low` to `high` */
    MEMBER_BOOLEAN,
    MEMBER_TEXTS, /* a list of texts */
    MEMBER_LIST,
    MEMBER_OBJECT,
} MemberKind;

typedef struct {
    const char *name;
    MemberKind kind;
    gboolean required;
    gint64 low, high;
} Member;

/* The node's object, if it has the members that are required, none that is not listed, and each of
 * its kind; json-glib's getters are then safe. The list ends with a member without a name. */
JsonObject *json_file_object(JsonNode *node, const Member *members, GError **error);

/* A copy of a MEMBER_TEXTS, ended by NULL; or NULL if the object does not have it. */
char **json_file_texts(JsonObject *object, const char *name);

/* Whether the node is an object whose "format" is that text. */
gboolean json_file_has_format(JsonNode *node, const char *name);

/* Fails if the node's "version" is above `newest`. Call it first, because a later version may have
 * members that this one does not know. */
gboolean json_file_check_version(JsonNode *node, guint newest, GError **error);

/* Each adds a member to the object that is being built. NULL text is null. */
void json_file_add_text(JsonBuilder *builder, const char *name, const char *text);
void json_file_add_texts(JsonBuilder *builder, const char *name, char *const *texts);
void json_file_add_number(JsonBuilder *builder, const char *name, gint64 number);
void json_file_add_boolean(JsonBuilder *builder, const char *name, gboolean value);
void json_file_add_address(JsonBuilder *builder, const char *name, guint address); /* "032E" */
void json_file_begin_list(JsonBuilder *builder, const char *name);
void json_file_begin_object(JsonBuilder *builder, const char *name);
