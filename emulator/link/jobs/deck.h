/* A card deck for a host's reader, punched from lines of text and the records of data sets. */
#pragma once

#include "emulator/arch/codepage.h"

#define DECK_COLUMNS 80
#define DECK_MOST_CARDS 1000000

typedef struct Deck Deck;

/* What a deck's INCLUDE line asks for. */
typedef struct {
    const char *name;
    guint drive;         /* D1 unless it says */
    guint record_length; /* 0 unless it says */
} DeckInclude;

/* Calls deck_add_record() for each record. */
typedef gboolean (*DeckIncluder)(Deck *deck, const DeckInclude *include, gpointer data,
                                 GError **error);

/* A card goes as 80 bytes of EBCDIC, or as 80 of ASCII and a line end. */
Deck *deck_new(const CodePage *codepage, gboolean is_ebcdic);
void deck_free(Deck *deck);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Deck, deck_free)

/* `text` is UTF-8 with \n line ends. An error starts with `path` and the line. */
gboolean deck_add_text(Deck *deck, const char *text, const char *path, DeckIncluder includer,
                       gpointer data, GError **error);

/* Records of one length all take the same number of cards, so that the host can join them again.
 * Fails if the host would take one of those cards for job control. */
gboolean deck_add_record(Deck *deck, const guint8 *record, guint length, GError **error);

guint deck_card_count(const Deck *deck);

/* The name on its first JOB card, or "". */
const char *deck_job_name(const Deck *deck);
const GString *deck_bytes(const Deck *deck);
