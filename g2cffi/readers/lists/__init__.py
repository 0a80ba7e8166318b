"""Cut lists. Every line and every column is used, or is left out for a reason that the user sees.

    bytes -> Grid -> infer -> Mapping -> apply -> Problem, Reading -> audit
                       ^
        the user's answers, or a saved mapping

`inference` does all the guessing. It splits the grid into `tables`, gives their columns roles
(`layouts`, `roles`, `unheaded`), tries the rows, chooses among the tables (`choice`), and settles
what each part is cut from (`materials`, `shapes`, `supply`). `doubts` then names whatever in that
could be wrong. `application` follows the Mapping, and `verify.readings` audits the result.

A cell is typed before any heading is heard, and a role needs cells of its type. Where one reading
is likeliest, it is taken as a guess. Where none is, the file is refused with a question.
"""
