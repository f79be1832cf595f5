/* The run report. docs/commands.md gives its members. */
#pragma once

#include "app/playback.h"

/* The report of a playback that has stopped, as new JSON text. */
char *report_text(const Playback *playback);
