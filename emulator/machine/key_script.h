/* Key scripts: text that stands for key presses. docs/commands.md gives the form. */
#pragma once

#include "emulator/machine/keys.h"

/* A reader that takes its text in pieces of any size, so that it can follow a pipe. */
typedef struct KeyScript KeyScript;

typedef enum {
    STEP_PRESS,
    STEP_SCREEN, /* <Screen> */
    STEP_HUNGRY, /* nothing more can be read until more is fed, or the script is closed */
    STEP_END,
} StepKind;

typedef struct {
    StepKind kind;
    KeyPress press; /* a stripe's text is valid until the next step is read */
    guint line;
} ScriptStep;

/* `name` is for messages. */
KeyScript *key_script_new(const char *name);
void key_script_free(KeyScript *script);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KeyScript, key_script_free)

const char *key_script_name(const KeyScript *script);

/* Adds UTF-8, which may be cut anywhere. */
void key_script_feed(KeyScript *script, const char *bytes, gsize length);

/* Says that there is no more to feed. */
void key_script_close(KeyScript *script);

/* Fails, naming the line and column, at a key that does not exist or text that is not UTF-8. */
gboolean key_script_next(KeyScript *script, ScriptStep *step, GError **error);

/* A closed script of the whole text, or NULL if there is a mistake anywhere in it. */
KeyScript *key_script_from_text(const char *name, const char *text, GError **error);

/* Writes a press at the end of a script's text, so that reading gives it back. */
void key_script_append(GString *text, const KeyPress *press);
