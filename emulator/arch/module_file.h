/* A module as JSON: a *.module file, or a member of a larger one. */
#pragma once

#include "emulator/arch/json_file.h"
#include "emulator/arch/module.h"

#define MODULE_SUFFIX ".module"

/* "field", "table" and so on. */
const char *symbol_kind_word(SymbolKind kind);

JsonNode *module_to_json(const Module *module);

/* Checks all that module.h promises, so that no address of a symbol, area or origin lies outside
 * the image. What the image holds is the machine's to check. */
Module *module_from_json(JsonNode *node, GError **error);

/* Errors name the file. */
Module *module_read(const char *path, GError **error);
