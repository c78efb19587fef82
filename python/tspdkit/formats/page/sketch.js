// The small, still maps of the sheets, which print sharply, and the buttons that print them.
"use strict";

{
  const [WIDTH, HEIGHT, MARGIN, RADIUS] = [480, 340, 22, 8.5];
  const STREET_WIDTHS = [2.2, 1.6, 1, 0.6];
  const NUMBERED_UP_TO = 400;

  const add = (parent, name, attributes) => {
    const element = document.createElementNS("http://www.w3.org/2000/svg", name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    return parent.appendChild(element);
  };

  const projection = (shown) => {
    const box = L.bounds(shown.map(([north, east]) => [east * narrowing, -north]));
    const [size, middle] = [box.getSize(), box.getCenter()];
    const scale = Math.min((WIDTH - 2 * MARGIN) / size.x, (HEIGHT - 2 * MARGIN) / size.y, 1e5);
    return ([north, east]) => [
      WIDTH / 2 + scale * (east * narrowing - middle.x),
      HEIGHT / 2 + scale * (-north - middle.y),
    ];
  };

  const drawLines = (svg, lines, project, look) => {
    const inside = ([x, y]) => x > -50 && x < WIDTH + 50 && y > -50 && y < HEIGHT + 50;
    const d = lines
      .map((line) => line.map(project))
      .filter((line) => line.some(inside))
      .map((line) => "M" + line.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L"));
    add(svg, "path", { d: d.join(""), fill: "none", "stroke-linejoin": "round", ...look });
  };

  const drawStops = (svg, shown, project) => {
    const [hasRoom, [x, y]] = [roomFinder(), project(points[0])];
    hasRoom(x - 6, y - 6, 12, 12);
    const dots = add(svg, "g", {});
    for (const { point, colour, number, vehicle } of shown) {
      const [cx, cy] = project(point);
      if (!vehicle || shown.length > NUMBERED_UP_TO || !hasRoom(cx - 7, cy - 7, 14, 14)) {
        add(dots, "circle", { cx, cy, r: 3, fill: colour });
        continue;
      }
      const [fill, ink] = vehicle.flies ? ["white", "#1c2733"] : [colour, "white"];
      add(svg, "circle", { cx, cy, r: RADIUS, fill, stroke: vehicle.flies ? colour : ink });
      add(svg, "text", { x: cx, y: cy, fill: ink }).textContent = number;
    }
    add(svg, "rect", { x: x - 7, y: y - 7, width: 14, height: 14, rx: 3, class: "depot" });
  };

  const sketch = (figure) => {
    if (figure.querySelector("svg")) return;
    const { truck } = figure.dataset;
    const belongs = (vehicle) => truck === "all" || vehicle?.truck === Number(truck);
    const crew = vehicles.filter(belongs);
    const shown = stops.filter((stop) => belongs(stop.vehicle));
    const linesOf = (vehicle) => vehicle.legs.map((leg) => leg.line);
    const project = projection(extent(crew, shown));
    const svg = add(figure, "svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}` });
    streetsByRank.forEach((lines, rank) =>
      drawLines(svg, lines, project, { stroke: "#d5dae1", "stroke-width": STREET_WIDTHS[rank] }),
    );
    for (const vehicle of crew) {
      const width = vehicle.flies ? 1.4 : 2.4;
      drawLines(svg, linesOf(vehicle), project, {
        stroke: vehicle.colour,
        "stroke-width": width,
        "stroke-dasharray": vehicle.dashes.map((length) => length * width).join(" "),
      });
    }
    drawStops(svg, shown, project);
  };

  // A large fleet has hundreds of sketches, so each waits until it is looked at.
  const figures = document.querySelectorAll(".sketch");
  const watcher = new IntersectionObserver(
    (entries) => entries.forEach((entry) => entry.isIntersecting && sketch(entry.target)),
    { rootMargin: "2000px" },
  );
  figures.forEach((figure) => watcher.observe(figure));
  addEventListener("beforeprint", () => figures.forEach(sketch));

  for (const button of document.querySelectorAll("button.print")) {
    button.addEventListener("click", () => {
      const { classList } = button.closest(".sheet");
      classList.add("chosen");
      addEventListener("afterprint", () => classList.remove("chosen"), { once: true });
      print();
    });
  }
}
