/* The screen designer. It previews the CRT or printer record at the buffer's cursor, and turns what
 * the user does there into changes to the source. The item on the cursor's line is the selected
 * one.
 *
 * Signal: "picked" (const SourceSpan *span): put the cursor there.
 * Actions: "designer.add-text", "designer.add-field", "designer.undo" and "designer.redo". */
#pragma once

#include "ui/crt/crt.h"
#include "ui/editor/buffer.h"

#include <adwaita.h>

#define DERPG_TYPE_DESIGNER (derpg_designer_get_type())
G_DECLARE_FINAL_TYPE(DerpgDesigner, derpg_designer, DERPG, DESIGNER, AdwBin)

/* With no buffer, the code page may be NULL. */
void derpg_designer_set_buffer(DerpgDesigner *self, DerpgBuffer *buffer, const CodePage *codepage);

DerpgCrt *derpg_designer_get_crt(DerpgDesigner *self);
