/* readInput (5.1, 5.4): the number of types; the sheet; then width, height, count and profit. */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "core/machine.h"
#include "thesis/auxiliaryFunctions.h"

enum { LONGEST_LINE = 65536, LONGEST_WORD = 24, MOST_NUMBERS = 4 };

typedef struct {
    FILE *file;
    int64_t line;
    enum { BYTES, UTF16_LITTLE, UTF16_BIG } encoding;
    unsigned char ahead[3]; /* read while looking for a byte-order mark */
    size_t aheadCount, aheadNext;
    bool afterReturn;
    char *cause;
} Reader;

static int nextByte(Reader *r) {
    return r->aheadNext < r->aheadCount ? r->ahead[r->aheadNext++] : getc(r->file);
}

static void detectEncoding(Reader *r) {
    const unsigned char *b = r->ahead;
    r->aheadCount = fread(r->ahead, 1, sizeof r->ahead, r->file);
    if (r->aheadCount == 3 && memcmp(b, "\xef\xbb\xbf", 3) == 0) {
        r->aheadNext = 3;
    } else if (r->aheadCount >= 2 && (!memcmp(b, "\xff\xfe", 2) || !memcmp(b, "\xfe\xff", 2))) {
        r->encoding = b[0] == 0xff ? UTF16_LITTLE : UTF16_BIG;
        r->aheadNext = 2;
    } else if (r->aheadCount >= 2 && !b[0] != !b[1]) {
        r->encoding = b[0] ? UTF16_LITTLE : UTF16_BIG;
    }
}

static int nextUnit(Reader *r) {
    int first = nextByte(r);
    if (first == EOF || r->encoding == BYTES)
        return first;
    int second = nextByte(r);
    if (second == EOF)
        return '?';
    return r->encoding == UTF16_LITTLE ? second << 8 | first : first << 8 | second;
}

/* Gives every kind of line end as one '\n'. */
static int nextCharacter(Reader *r) {
    int c = nextUnit(r);
    if (c == '\n' && r->afterReturn)
        c = nextUnit(r);
    r->afterReturn = c == '\r';
    return c == '\r' ? '\n' : c;
}

static bool parseWord(Reader *r, const char *word, int64_t *value) {
    char *end;
    errno = 0;
    *value = strtoll(word, &end, 10);
    if (*end || end == word)
        return fail_with(r->cause, false, "\"%s\" is not a whole number", word);
    if (errno || strlen(word) == LONGEST_WORD)
        return fail_with(r->cause, false, "%s is out of range", word);
    return true;
}

/* The count of numbers on the next line that has any: 0 at the end of the file, -1 on an error. */
static int readLine(Reader *r, int64_t numbers[MOST_NUMBERS]) {
    char word[LONGEST_WORD + 1];
    int count = 0, letters = 0;
    r->line++;
    for (int column = 0; column < LONGEST_LINE; column++) {
        int c = nextCharacter(r);
        /* 0x1a ends files from DOS. */
        if (c != EOF && c != '\n' && c != ' ' && c != '\t' && c != 0x1a) {
            if (letters < LONGEST_WORD)
                word[letters++] = c > ' ' && c < 127 ? (char)c : '?';
            continue;
        }
        word[letters] = '\0';
        if (letters && !parseWord(r, word, &numbers[MIN(count, MOST_NUMBERS - 1)]))
            return -1;
        count += letters > 0;
        letters = 0;
        if (c == EOF && ferror(r->file))
            return fail_with(r->cause, -1, "cannot read it: %s", strerror(errno));
        if (c == EOF || (c == '\n' && count))
            return count;
        if (c == '\n') {
            r->line++;
            column = -1;
        }
    }
    return fail_with(r->cause, -1, "the line is longer than the limit of %d characters",
                     LONGEST_LINE);
}

static bool expect(Reader *r, int64_t numbers[MOST_NUMBERS], int wanted, const char *what) {
    int count = readLine(r, numbers);
    if (count == 0)
        return fail_with(r->cause, false, "the file ends where %s should be", what);
    if (count > 0 && count != wanted)
        return fail_with(r->cause, false, "expected %s, found %d number%s", what, count,
                         count == 1 ? "" : "s");
    return count == wanted;
}

/* A failure's cause goes to the problem's message, where the problem's own checks put theirs. */
static int readRows(Reader *r, g2p_problem *problem) {
    int64_t n[MOST_NUMBERS];
    if (!expect(r, n, 1, "the number of item rows") ||
        !in_range(r->cause, "the number of item rows", n[0], 0, G2P_MAX_ITEM_ROWS))
        return G2P_ERROR_INPUT;
    int64_t rows = n[0];
    if (!expect(r, n, 2, "the sheet's width and height"))
        return G2P_ERROR_INPUT;
    int error = problem_add_stock(problem, n[0], n[1], G2P_UNLIMITED, G2P_AREA);
    for (int64_t row = 0; row < rows && !error; row++) {
        if (!expect(r, n, 4, "an item's width, height, count and profit") ||
            !in_range(r->cause, "profit", n[3], 0, G2P_MAX_PROFIT))
            return G2P_ERROR_INPUT;
        error = problem_add_item(problem, n[0], n[1], n[2], n[3], false);
    }
    if (error)
        return error == G2P_ERROR_MEMORY ? error : G2P_ERROR_INPUT;
    int extra = readLine(r, n);
    if (extra > 0)
        fail_with(r->cause, 0, "more item rows than the %" PRId64 " announced", rows);
    return extra ? G2P_ERROR_INPUT : G2P_OK;
}

int readInput(const char *path, g2p_problem *problem) {
    bool isStandard = strcmp(path, "-") == 0;
    Reader r = {.file = isStandard ? machine_standard_input() : fopen(path, "rb"),
                .cause = problem->error};
    if (!r.file)
        return fail_with(problem->error, errno == ENOMEM ? G2P_ERROR_MEMORY : G2P_ERROR_INPUT,
                         "%.350s: cannot open it: %s", path, strerror(errno));
    detectEncoding(&r);
    int error = readRows(&r, problem);
    if (!isStandard)
        fclose(r.file);
    if (error) {
        char cause[MESSAGE_SIZE];
        memcpy(cause, problem->error, sizeof cause);
        fail_with(problem->error, 0, "%.350s:%" PRId64 ": %s", isStandard ? "<stdin>" : path,
                  r.line, cause);
    }
    return error;
}
