/* The data sets of a folder or diskette image, as far as they can be known without a program. */
#pragma once

#include "app/project.h"

/* The folder or image that a drive holds. */
const char *project_volume(const Project *project, guint drive);

/* Opens a data set to read. With a `record_length` of 0, a diskette's label gives it, and in a
 * folder the longest line. */
DataSet *volume_read(Drives *drives, guint drive, const char *name, guint record_length,
                     const CodePage *codepage, GError **error);

/* The path of the file in a folder that holds a data set, or would, as new text. */
char *volume_file(const char *folder, const char *name);

/* The characters in the longest line of a text file, and at least 1; 0 on failure. */
guint text_record_length(const char *path, const CodePage *codepage, GError **error);
