// The plan's data, and where things are. A point is [north, east], as Leaflet takes it.
"use strict";

const plan = JSON.parse(document.getElementById("plan").textContent);
const MISSED = "#c92a2a";

function unpack(steps) {
  const line = [];
  for (let i = 0, east = 0, north = 0; i < steps.length; i += 2) {
    east += steps[i];
    north += steps[i + 1];
    line.push([north / 1e5, east / 1e5]);
  }
  return line;
}

const points = unpack(plan.points);
const narrowing = plan.onEarth ? Math.cos((points[0][0] * Math.PI) / 180) : 1;
const vehicles = plan.vehicles.map((vehicle) => ({
  ...vehicle,
  flies: vehicle.dashes.length > 0,
  legs: vehicle.legs.map(([start, end, steps]) => ({ start, end, line: unpack(steps) })),
}));
const stops = plan.stops.map((stop) => {
  const vehicle = vehicles[stop.vehicle];
  return { ...stop, vehicle, point: points[stop.node], colour: vehicle ? vehicle.colour : MISSED };
});
const streetsByRank = [0, 1, 2, 3].map((rank) =>
  plan.streets.filter((street) => street[0] === rank).map((street) => unpack(street[1])),
);

// The first `fraction` of a line, by length.
function upTo(line, fraction) {
  const steps = line
    .slice(1)
    .map((to, i) => Math.hypot(to[0] - line[i][0], (to[1] - line[i][1]) * narrowing));
  let left = fraction * steps.reduce((sum, step) => sum + step, 0);
  for (const [i, step] of steps.entries()) {
    if (left < step) {
      const between = line[i].map((from, axis) => from + ((line[i + 1][axis] - from) * left) / step);
      return [...line.slice(0, i + 1), between];
    }
    left -= step;
  }
  return line;
}

function travelled(vehicle, time) {
  return vehicle.legs
    .filter(({ start }) => start <= time)
    .map(({ start, end, line }) => (time < end ? upTo(line, (time - start) / (end - start)) : line));
}

// What a view of these vehicles takes in. An unserved stop far away would shrink it to a dot.
function extent(crew, shown) {
  const driven = [points[0], ...crew.flatMap((vehicle) => vehicle.legs.flatMap((leg) => leg.line))];
  const near = L.latLngBounds(driven).pad(2);
  const places = shown.map((stop) => stop.point);
  return [...driven, ...places.filter((point) => driven.length === 1 || near.contains(point))];
}

// A test of whether a box is clear of all that passed the test before it.
function roomFinder() {
  const taken = [];
  return (left, top, width, height) => {
    const overlaps = ([x, y, w, h]) => left < x + w && x < left + width && top < y + h && y < top + height;
    return !taken.some(overlaps) && taken.push([left, top, width, height]) > 0;
  };
}
