/* A user's text within advice that is to be pasted into a shell. */
#ifndef SUPPORT_SHELL_WORD_H
#define SUPPORT_SHELL_WORD_H

struct shell_word {
    char text[1024];
};

/* The text in single quotes, unless it needs none. A very long one is cut. */
struct shell_word shell_word(const char *text);

#endif
