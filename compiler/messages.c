#include "compiler/messages.h"

static const MessageInfo messages[] = {
#define X(number, constant, severity, title) {number, SEVERITY_##severity, title},
    MESSAGES(X)
#undef X
        {0},
};

const MessageInfo *message_table(void)
{
    return messages;
}

const MessageInfo *message_info(guint code)
{
    for (const MessageInfo *info = messages; info->code; info++) {
        if (info->code == code)
            return info;
    }
    return NULL;
}
