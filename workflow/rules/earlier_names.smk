# The names that the rules of the figures and tables had up to version 0.2. They still work as targets.


rule draw_accuracy:
    """The same as fig1 and fig2."""
    input:
        STUDY.figure_files("fig1_noise", "fig2_density"),


rule draw_traversal:
    """The same as fig3."""
    input:
        STUDY.figure_files("fig3_traversal"),


rule draw_timing:
    """The same as fig4 and fig5."""
    input:
        STUDY.figure_files("fig4_time_size", "fig5_time_degree"),


rule accuracy_tables:
    """The same as table1, table2 and table4."""
    input:
        ACCURACY_TABLES,


rule time_table:
    """The same as table3."""
    input:
        TIME_TABLE,
