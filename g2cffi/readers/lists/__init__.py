"""Cut lists. Every line and every column is used, or is left out for a reason that the user sees.

    bytes -> grid -> typed cells -> tables -> roles -> entries -> stock -> Problem, Reading
           formats     cells        tables   layouts   entries   supply        cutlist
                                             roles     choice

A cell is typed before any heading is heard, and a role needs cells of its type. A doubt that
could change the parts is a question. `verify.readings` then audits the result against the grid.
"""
