// The map, and the slider that moves the vehicles over it. Names are only ever set as text.
"use strict";

{
  const TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";
  const CREDIT = '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors';
  const STREET_WIDTHS = [4.5, 3.2, 2, 1.2];
  const MAX_PINS = 400;
  const PLAY_SECONDS = 25;
  const TRUCK = "M1 4h9v7H1zM11 6h2.6L15 8.5V11h-4zM3 13a1.5 1.5 0 1 0 0-.01zM10.5 13a1.5 1.5 0 1 0 0-.01z";
  const DRONE = "M3.5 3.5l9 9M12.5 3.5l-9 9M1.5 3.5h4M10.5 3.5h4M1.5 12.5h4M10.5 12.5h4";

  const [slider, clock, play] = ["slider", "clock", "play"].map((id) => document.getElementById(id));
  const map = L.map("map", {
    crs: plan.onEarth ? L.CRS.EPSG3857 : L.CRS.Simple,
    renderer: L.canvas({ padding: 0.4, tolerance: 3 }),
    zoomSnap: 0.1,
    maxZoom: 19,
    scrollWheelZoom: false,
    zoomControl: !L.Browser.mobile, // fingers zoom, and the buttons would hide stops
  });
  let chosenTruck = null;
  const isShown = (vehicle) => chosenTruck === null || vehicle?.truck === chosenTruck;
  const now = () => (plan.duration * slider.value) / slider.max;

  const element = (name, className, text = "", colour = "") => {
    const made = Object.assign(document.createElement(name), { className, textContent: text });
    if (colour) made.style.setProperty("--colour", colour);
    return made;
  };
  const marker = (point, html, options) =>
    L.marker(point, { icon: L.divIcon({ html, className: "spot", iconSize: [0, 0] }), ...options });
  const card = (name, notes) => {
    const box = element("div", "about");
    box.append(element("strong", "", name), ...notes.map((note) => element("div", "", note)));
    return box;
  };

  function frame() {
    const all = extent(vehicles.filter(isShown), stops.filter((stop) => isShown(stop.vehicle)));
    map.fitBounds(all, { padding: [30, 30], maxZoom: plan.onEarth ? 17 : 13, animate: false });
  }

  function drawGround() {
    const pane = map.createPane("streets");
    pane.style.zIndex = 150; // under the tiles
    const look = { renderer: L.canvas({ pane: "streets", padding: 0.4 }), interactive: false };
    for (const [color, casing] of [["#c6ced8", 1.4], ["white", 0]]) {
      streetsByRank.forEach((lines, rank) => {
        const weight = () => STREET_WIDTHS[rank] * Math.max(0.55, 1.3 ** (map.getZoom() - 14)) + casing;
        const streets = L.polyline(lines, { ...look, color, weight: weight() }).addTo(map);
        map.on("zoomend", () => streets.setStyle({ weight: weight() }));
      });
    }
    map.attributionControl.setPrefix('<a href="https://leafletjs.com">Leaflet</a>');
    if (!plan.onEarth) return;
    map.attributionControl.addAttribution(CREDIT);
    L.control.scale({ imperial: false }).addTo(map);
    // A tile server may answer a refusal with a picture of it, so one tile is tried first.
    fetch(L.Util.template(TILES, { z: 0, x: 0, y: 0 })).then(
      (answer) => answer.ok && L.tileLayer(TILES, { maxZoom: 19, className: "tiles" }).addTo(map),
      () => {}, // no network: the page's own streets stay
    );
  }

  function drawVehicles() {
    const heavy = Math.max(0.45, Math.min(1, (150 / points.length) ** 0.3));
    for (const vehicle of vehicles) {
      const weight = heavy * (vehicle.flies ? 2.2 : 4);
      const look = { color: vehicle.colour, weight, interactive: false };
      if (vehicle.flies) {
        Object.assign(look, { lineCap: "butt", dashArray: vehicle.dashes.map((d) => d * weight) });
      }
      vehicle.route = L.polyline(vehicle.legs.map((leg) => leg.line), look).addTo(map);
      vehicle.trail = L.polyline([], look).addTo(map);
      const badge = element("span", `vehicle ${vehicle.flies ? "drone" : "truck"}`, "", vehicle.colour);
      badge.innerHTML = `<svg viewBox="0 0 16 16"><path d="${vehicle.flies ? DRONE : TRUCK}"/></svg>`;
      const options = { title: vehicle.name, keyboard: false, zIndexOffset: vehicle.flies ? 2e3 : 3e3 };
      vehicle.marker = marker(points[0], badge, options).addTo(map);
    }
    for (const stop of stops) {
      const look = { radius: 4.5 * heavy, color: "white", weight: 1, fillColor: stop.colour };
      stop.dot = L.circleMarker(stop.point, look).addTo(map);
      stop.dot.bindPopup(() => card(stop.name, stop.notes));
    }
    marker(points[0], element("span", "pin depot"), { title: plan.depot, zIndexOffset: 1e3 })
      .bindPopup(card(plan.depot, ["Depot"]))
      .addTo(map);
  }

  // Stops get their numbers, and then their times, as far as there is room at this zoom.
  const pins = L.layerGroup();
  function drawPins() {
    pins.clearLayers();
    const [hasRoom, view] = [roomFinder(), map.getBounds().pad(0.05)];
    const onScreen = (stop) => map.latLngToContainerPoint(stop.point);
    const fits = ({ x, y }) => hasRoom(x - 10, y - 10, 20, 20);
    fits(map.latLngToContainerPoint(points[0]));
    const near = stops.filter((stop) => isShown(stop.vehicle) && view.contains(stop.point));
    const pinned = near.filter((s) => (near.length <= MAX_PINS || !s.vehicle) && fits(onScreen(s)));
    for (const stop of pinned) {
      const kind = stop.vehicle ? (stop.vehicle.flies ? "flown" : "") : "missed";
      stop.pin = element("span", `pin ${kind}`, stop.number || "×", stop.colour);
      if (stop.at) {
        const [{ x, y }, width] = [onScreen(stop), 6 * stop.at.length + 8];
        const sides = { right: x + 13, left: x - 13 - width };
        const isClear = (left) =>
          left > 0 && left + width < map.getSize().x && hasRoom(left, y - 8, width, 16);
        const side = Object.keys(sides).find((name) => isClear(sides[name]));
        if (side) stop.pin.append(element("time", side, stop.at));
      }
      marker(stop.point, stop.pin, { title: stop.name, keyboard: false })
        .on("click", () => stop.dot.openPopup())
        .addTo(pins);
    }
    markServed();
  }

  function markServed() {
    for (const stop of stops) stop.pin?.classList.toggle("later", now() > 0 && stop.time > now());
  }

  function showTime() {
    const time = now();
    for (const vehicle of vehicles) {
      const [lines, shown] = [travelled(vehicle, time), isShown(vehicle)];
      vehicle.route.setStyle({ opacity: shown ? (time > 0 ? 0.22 : 1) : 0.08 });
      vehicle.trail.setLatLngs(shown && time > 0 ? lines : []);
      const riding = vehicle.flies && !vehicle.aloft.some(([a, b]) => a < time && time < b);
      const place = riding ? vehicles[vehicle.truck].marker.getLatLng() : lines.at(-1)?.at(-1);
      const hidden = riding || !shown || time === 0 || !vehicle.legs.length;
      vehicle.marker.setLatLng(place ?? points[0]).getElement().hidden = hidden;
    }
    markServed();
    clock.value = slider.ariaValueText = plan.clock[slider.value];
    slider.style.setProperty("--past", slider.value / slider.max);
    for (const future of document.querySelectorAll(".future")) {
      future.setAttribute("x", slider.value);
      future.setAttribute("width", time > 0 ? slider.max - slider.value : 0);
    }
  }

  function choose(truck) {
    chosenTruck = truck === chosenTruck ? null : truck;
    for (const button of document.querySelectorAll(".lane button")) {
      const shown = isShown(vehicles[button.dataset.vehicle]);
      button.ariaPressed = chosenTruck !== null && shown;
      button.parentElement.classList.toggle("faded", !shown);
    }
    for (const stop of stops) stop.dot.setStyle({ fillOpacity: isShown(stop.vehicle) ? 1 : 0.15 });
    frame();
    drawPins();
    showTime();
  }

  let playing = 0; // the frame that is awaited
  function pause() {
    cancelAnimationFrame(playing);
    [playing, play.ariaPressed] = [0, false];
  }

  function start() {
    const [from, since] = [slider.value % slider.max, performance.now()];
    const step = () => {
      slider.value = from + (slider.max * (performance.now() - since)) / (1000 * PLAY_SECONDS);
      showTime();
      playing = requestAnimationFrame(step);
      if (slider.value === slider.max) pause();
    };
    play.ariaPressed = true;
    step();
  }

  frame();
  drawGround();
  drawVehicles();
  pins.addTo(map);
  choose(null);
  map.on("moveend", drawPins);
  // The wheel scrolls the page until the map is clicked.
  map.on("click", () => map.scrollWheelZoom.enable());
  map.on("mouseout", () => map.scrollWheelZoom.disable());
  slider.addEventListener("input", () => (pause(), showTime()));
  play.addEventListener("click", () => (playing ? pause() : start()));
  for (const button of document.querySelectorAll(".lane button")) {
    button.addEventListener("click", () => choose(vehicles[button.dataset.vehicle].truck));
  }
}
