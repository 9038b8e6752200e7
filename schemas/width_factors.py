from beltcat.schemas.columns import number, values_schema

SCHEMA = values_schema(
    "width_factors",
    "What a rating is multiplied by for a belt of another width.",
    keys={"width_mm": number("Belt width, in mm.", 0.5, 1000)},
    measures={
        "factor": number(
            "Capacity at this width over capacity at the reference width; the top of a printed band.", 0.01, 100
        )
    },
    unique=["width_mm"],
)
