"""Cut lists. Every column and every row is used, or is left out for a reason that the user sees.

    text or workbook -> rows of cells -> tables -> roles of columns -> entries -> Problem, Reading
                        grids            tables    columns, guesses    entries    cutlist

Nothing that could change the parts is dropped on a guess: a doubt is a notice or a refusal.
"""
