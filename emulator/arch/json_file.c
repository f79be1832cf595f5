/* Reading, checking and writing JSON. json-glib 1.6 overflows the stack on deep nesting, so the
 * text is scanned before it is parsed. */
#include "emulator/arch/json_file.h"

#include <string.h>

#define BLANKS " \t\r\n"
#define NOT_AN_OBJECT "it must be a JSON object: {…}"
#define MAX_VALUES 500000
#define MAX_SIZE ((gsize)JSON_FILE_MAX_MEGABYTES << 20)

/* Reading */

static guint line_at(const char *text, const char *place)
{
    guint line = 1;
    for (; text < place; text++)
        line += *text == '\n' || (*text == '\r' && text[1] != '\n');
    return line;
}

static char *decode(const char *bytes, gsize length, GError **error)
{
    if (length >= 2 && (memcmp(bytes, "\xFF\xFE", 2) == 0 || memcmp(bytes, "\xFE\xFF", 2) == 0))
        return g_convert(bytes, length, "UTF-8", "UTF-16", NULL, NULL, error);
    gsize mark = length >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    const char *end;
    if (!g_utf8_validate_len(bytes, length, &end)) {
        fail_invalid(error, "line %u is not UTF-8 text, which JSON must be", line_at(bytes, end));
        return NULL;
    }
    return g_strndup(bytes + mark, length - mark);
}

/* What json-glib would take amiss is refused too. Comments and single quotes could hide brackets
 * from this scan. It would read code page 037 as octal. Of several values it keeps the last. */
static gboolean scan(const char *text, GError **error)
{
    guint depth = 0;
    guint commas = 0;
    gboolean quoted = FALSE;
    const char *first = text + strspn(text, BLANKS);
    for (const char *c = first; *c != '\0'; c++) {
        if (quoted) {
            quoted = *c != '"';
            c += *c == '\\' && c[1] != '\0';
        } else if (*c == '\'' || *c == '/' || *c == '#') {
            return fail_invalid(error, "line %u: JSON has no comments or single quotes",
                                line_at(text, c));
        } else if (c == first && *c != '{' && *c != '[') {
            return fail_invalid(error, NOT_AN_OBJECT);
        } else if (c != first && depth == 0 && !strchr(BLANKS, *c)) {
            return fail_invalid(error, "line %u: there is more text after the JSON has ended",
                                line_at(text, c));
        } else if (*c == '"') {
            quoted = TRUE;
        } else if (*c == '0' && g_ascii_isdigit(c[1]) && strchr(":,[-" BLANKS, c[-1])) {
            return fail_invalid(error, "line %u: a number in JSON cannot start with 0",
                                line_at(text, c));
        } else if (*c == ',' && ++commas >= MAX_VALUES) {
            return fail_invalid(error, "line %u: it holds more than %d values", line_at(text, c),
                                MAX_VALUES);
        } else if (*c == ']' || *c == '}') {
            depth--;
        } else if ((*c == '[' || *c == '{') && ++depth > JSON_FILE_MAX_DEPTH) {
            return fail_invalid(error, "line %u: brackets nest more than %d deep", line_at(text, c),
                                JSON_FILE_MAX_DEPTH);
        }
    }
    return TRUE;
}

static JsonNode *parse_text(const char *text, GError **error)
{
    g_autoptr(JsonParser) parser = json_parser_new();
    g_autoptr(GError) cause = NULL;
    if (!json_parser_load_from_data(parser, text, -1, &cause)) {
        /* json-glib's message reads "<data>:LINE:COLUMN: Parse error: CAUSE". */
        g_auto(GStrv) parts = g_strsplit(cause->message, ":", 5);
        if (g_strv_length(parts) == 5)
            fail_invalid(error, "line %s is not valid JSON:%s", parts[1], parts[4]);
        else
            fail_invalid(error, "it is not valid JSON: %s", cause->message);
        return NULL;
    }
    if (json_parser_get_root(parser) == NULL) {
        fail_invalid(error, "it is empty, and should hold JSON");
        return NULL;
    }
    return json_node_ref(json_parser_get_root(parser));
}

JsonNode *json_file_parse(const char *bytes, gsize length, GError **error)
{
    if (length > MAX_SIZE) {
        fail_invalid(error, "it is larger than %d MB", JSON_FILE_MAX_MEGABYTES);
        return NULL;
    }
    g_autofree char *text = decode(length > 0 ? bytes : "", length, error);
    return text != NULL && scan(text, error) ? parse_text(text, error) : NULL;
}

JsonNode *json_file_read(const char *path, GError **error)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GFileInputStream) stream = g_file_read(file, NULL, error);
    if (stream == NULL)
        return NULL;
    /* One byte more than the limit shows that it is passed. Untouched pages cost nothing. */
    g_autofree char *bytes = g_malloc(MAX_SIZE + 1);
    gsize length = 0;
    JsonNode *root = NULL;
    if (g_input_stream_read_all(G_INPUT_STREAM(stream), bytes, MAX_SIZE + 1, &length, NULL, error))
        root = json_file_parse(bytes, length, error);
    if (root == NULL)
        g_prefix_error(error, "%s: ", path);
    return root;
}

/* Checking */

static gboolean holds(JsonNode *node, GType type)
{
    return JSON_NODE_HOLDS_VALUE(node) && json_node_get_value_type(node) == type;
}

static gboolean holds_texts(JsonNode *node)
{
    if (!JSON_NODE_HOLDS_ARRAY(node))
        return FALSE;
    JsonArray *list = json_node_get_array(node);
    for (guint i = 0; i < json_array_get_length(list); i++) {
        if (!holds(json_array_get_element(list, i), G_TYPE_STRING))
            return FALSE;
    }
    return TRUE;
}

static gboolean check_member(JsonNode *node, const Member *member, GError **error)
{
    const char *name = member->name;
    if (node == NULL)
        return !member->required || fail_invalid(error, "\"%s\" is missing", name);
    switch (member->kind) {
    case MEMBER_TEXT:
        return holds(node, G_TYPE_STRING) ||
               fail_invalid(error, "\"%s\" must be text in double quotes", name);
    case MEMBER_NUMBER:
        return (holds(node, G_TYPE_INT64) && json_node_get_int(node) >= member->low &&
                json_node_get_int(node) <= member->high) ||
               fail_invalid(error,
                            "\"%s\" must be a whole number from %" G_GINT64_FORMAT
                            " to %" G_GINT64_FORMAT ", without quotes",
                            name, member->low, member->high);
    case MEMBER_BOOLEAN:
        return holds(node, G_TYPE_BOOLEAN) ||
               fail_invalid(error, "\"%s\" must be true or false", name);
    case MEMBER_TEXTS:
        return holds_texts(node) ||
               fail_invalid(error, "\"%s\" must be a list of texts: [\"…\", \"…\"]", name);
    case MEMBER_LIST:
        return JSON_NODE_HOLDS_ARRAY(node) ||
               fail_invalid(error, "\"%s\" must be a list: […]", name);
    case MEMBER_OBJECT:
        return JSON_NODE_HOLDS_OBJECT(node) ||
               fail_invalid(error, "\"%s\" must be an object: {…}", name);
    }
    g_assert_not_reached();
}

static gboolean check_known(const char *name, const Member *members, GError **error)
{
    for (const Member *member = members; member->name != NULL; member++) {
        if (strcmp(member->name, name) == 0)
            return TRUE;
    }
    g_autoptr(GString) known = g_string_new(NULL);
    for (const Member *member = members; member->name != NULL; member++)
        g_string_append_printf(known, "%s%s", member == members ? "" : ", ", member->name);
    return fail_invalid(error, "\"%s\" is not known here; the members are %s", name, known->str);
}

JsonObject *json_file_object(JsonNode *node, const Member *members, GError **error)
{
    if (!JSON_NODE_HOLDS_OBJECT(node)) {
        fail_invalid(error, NOT_AN_OBJECT);
        return NULL;
    }
    JsonObject *object = json_node_get_object(node);
    g_autoptr(GList) names = json_object_get_members(object);
    for (const GList *name = names; name != NULL; name = name->next) {
        if (!check_known(name->data, members, error))
            return NULL;
    }
    for (const Member *member = members; member->name != NULL; member++) {
        if (!check_member(json_object_get_member(object, member->name), member, error))
            return NULL;
    }
    return object;
}

char **json_file_texts(JsonObject *object, const char *name)
{
    if (!json_object_has_member(object, name))
        return NULL;
    JsonArray *list = json_object_get_array_member(object, name);
    char **texts = g_new0(char *, json_array_get_length(list) + 1);
    for (guint i = 0; i < json_array_get_length(list); i++)
        texts[i] = g_strdup(json_array_get_string_element(list, i));
    return texts;
}

gboolean json_file_has_format(JsonNode *node, const char *name)
{
    if (!JSON_NODE_HOLDS_OBJECT(node))
        return FALSE;
    JsonNode *format = json_object_get_member(json_node_get_object(node), "format");
    return format != NULL && holds(format, G_TYPE_STRING) &&
           strcmp(json_node_get_string(format), name) == 0;
}

gboolean json_file_check_version(JsonNode *node, guint newest, GError **error)
{
    if (!JSON_NODE_HOLDS_OBJECT(node))
        return TRUE;
    JsonNode *version = json_object_get_member(json_node_get_object(node), "version");
    if (version == NULL || !holds(version, G_TYPE_INT64) || json_node_get_int(version) <= newest)
        return TRUE;
    return fail_invalid(error,
                        "it has format version %" G_GINT64_FORMAT
                        ", and needs a later release; this one reads up to version %u",
                        json_node_get_int(version), newest);
}

/* Writing */

char *json_file_text(JsonNode *root)
{
    g_autoptr(JsonGenerator) generator = json_generator_new();
    json_generator_set_root(generator, root);
    json_generator_set_pretty(generator, TRUE);
    GString *text = json_generator_to_gstring(generator, g_string_new(NULL));
    /* json-glib 1.6 leaves this one control character unescaped, which strict readers refuse. */
    g_string_replace(text, "\x1F", "\\u001f", 0);
    return g_string_free(g_string_append_c(text, '\n'), FALSE);
}

char *json_file_finish(JsonBuilder *builder)
{
    g_autoptr(JsonNode) root = json_builder_get_root(json_builder_end_object(builder));
    return json_file_text(root);
}

void json_file_add_text(JsonBuilder *builder, const char *name, const char *text)
{
    json_builder_set_member_name(builder, name);
    if (text != NULL)
        json_builder_add_string_value(builder, text);
    else
        json_builder_add_null_value(builder);
}

void json_file_add_texts(JsonBuilder *builder, const char *name, char *const *texts)
{
    json_file_begin_list(builder, name);
    for (; *texts != NULL; texts++)
        json_builder_add_string_value(builder, *texts);
    json_builder_end_array(builder);
}

void json_file_add_number(JsonBuilder *builder, const char *name, gint64 number)
{
    json_builder_add_int_value(json_builder_set_member_name(builder, name), number);
}

void json_file_add_boolean(JsonBuilder *builder, const char *name, gboolean value)
{
    json_builder_add_boolean_value(json_builder_set_member_name(builder, name), value);
}

void json_file_add_address(JsonBuilder *builder, const char *name, guint address)
{
    g_autofree char *text = g_strdup_printf("%04X", address);
    json_file_add_text(builder, name, text);
}

void json_file_begin_list(JsonBuilder *builder, const char *name)
{
    json_builder_begin_array(json_builder_set_member_name(builder, name));
}

void json_file_begin_object(JsonBuilder *builder, const char *name)
{
    json_builder_begin_object(json_builder_set_member_name(builder, name));
}
