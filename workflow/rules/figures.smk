# The paper's figures, and those that we add. They read result files, and run no experiment.
# Each takes the script and the style from the first.

PAPER_FIGURES = FIGURES.of_section("paper")


rule fig1:
    """Draw Fig. 1: the AUC on the model, against its noise."""
    input:
        FIGURES.results("fig1_noise"),
        rerun=RERUN.if_stale("fig1"),
    output:
        FIGURES.outputs("fig1_noise"),
    log:
        "<study_logs>/fig1.log",
    resources:
        **SMALL_JOB,
    params:
        drawings=FIGURES.drawings("fig1_noise"),
        style=STUDY.style,
        code=script_version("draw"),
    script:
        "../../scripts/draw.py"


use rule fig1 as fig2 with:
    """Draw Fig. 2: the AUC on the model, against its degree."""
    input:
        FIGURES.results("fig2_density"),
        rerun=RERUN.if_stale("fig2"),
    output:
        FIGURES.outputs("fig2_density"),
    log:
        "<study_logs>/fig2.log",
    params:
        drawings=FIGURES.drawings("fig2_density"),


use rule fig1 as fig3 with:
    """Draw Fig. 3: the traversal of the complete graph on four nodes."""
    input:
        FIGURES.results("fig3_traversal"),
        rerun=RERUN.if_stale("fig3"),
    output:
        FIGURES.outputs("fig3_traversal"),
    log:
        "<study_logs>/fig3.log",
    params:
        drawings=FIGURES.drawings("fig3_traversal"),


use rule fig1 as fig4 with:
    """Draw Fig. 4: the time of each index, against the number of nodes."""
    input:
        FIGURES.results("fig4_time_size"),
        rerun=RERUN.if_stale("fig4"),
    output:
        FIGURES.outputs("fig4_time_size"),
    log:
        "<study_logs>/fig4.log",
    params:
        drawings=FIGURES.drawings("fig4_time_size"),


use rule fig1 as fig5 with:
    """Draw Fig. 5: the time of each index, against the degree."""
    input:
        FIGURES.results("fig5_time_degree"),
        rerun=RERUN.if_stale("fig5"),
    output:
        FIGURES.outputs("fig5_time_degree"),
    log:
        "<study_logs>/fig5.log",
    params:
        drawings=FIGURES.drawings("fig5_time_degree"),


use rule fig1 as draw_agreement with:
    """Draw our AUCs against the paper's."""
    input:
        FIGURES.results("agreement"),
        rerun=RERUN.if_stale("draw_agreement"),
    output:
        FIGURES.outputs("agreement"),
    log:
        "<study_logs>/draw_agreement.log",
    params:
        drawings=FIGURES.drawings("agreement"),


use rule fig1 as draw_parameters with:
    """Draw each dataset's AUC against ε and β, under each control, and by distance."""
    input:
        FIGURES.results("parameters", "controls", "why"),
        rerun=RERUN.if_stale("draw_parameters"),
    output:
        FIGURES.outputs("parameters", "controls", "why"),
    log:
        "<study_logs>/draw_parameters.log",
    params:
        drawings=FIGURES.drawings("parameters", "controls", "why"),


use rule fig1 as draw_weighting with:
    """Draw the AUC against the power of the weights, and against the half-life."""
    input:
        FIGURES.results("weighting"),
        rerun=RERUN.if_stale("draw_weighting"),
    output:
        FIGURES.outputs("weighting"),
    log:
        "<study_logs>/draw_weighting.log",
    params:
        drawings=FIGURES.drawings("weighting"),


use rule fig1 as draw_other_format with:
    """Draw a figure in a format that the config does not list, such as figures/fig1_noise.svg."""
    input:
        FIGURES.results_of_job,
        rerun=RERUN.if_stale("draw_other_format"),
    output:
        str(STUDY.folder / "figures/{figure}.{format}"),
    log:
        "<study_logs>/draw_other_format/{figure}.{format}.log",
    wildcard_constraints:
        figure=FIGURES.any_name,
        format=FIGURES.any_other_format,
    params:
        drawings=FIGURES.drawing_of_job,
