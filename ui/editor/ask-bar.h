/* A bar that asks for one short answer, such as a new name.
 *
 * Signal: "closed" (). */
#pragma once

#include <adwaita.h>

#define DERPG_TYPE_ASK_BAR (derpg_ask_bar_get_type())
G_DECLARE_FINAL_TYPE(DerpgAskBar, derpg_ask_bar, DERPG, ASK_BAR, AdwBin)

/* Acts on the answer. If it fails, the bar shows why and stays open. */
typedef gboolean (*AnswerHandler)(gpointer data, const char *answer, GError **error);

GtkWidget *derpg_ask_bar_new(void);

void derpg_ask_bar_ask(DerpgAskBar *self, const char *question, const char *answer,
                       const char *button, AnswerHandler handler, gpointer data);
