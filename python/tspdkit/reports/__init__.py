"""Pictures of results, searches and training runs.

Each function returns a picture that displays itself in Jupyter, and saves it if given a path.
"""

from tspdkit.reports.animation import animate
from tspdkit.reports.curves import plot_history, plot_training
from tspdkit.reports.notebook import result_html as result_html
from tspdkit.reports.routes import plot
from tspdkit.reports.timeline import plot_timeline

__all__ = ["animate", "plot", "plot_history", "plot_timeline", "plot_training"]
