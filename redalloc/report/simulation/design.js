// Draw the block diagram of the simulated design.
import { blockDiagram } from "../shell/diagram.js";
import { byId, fill } from "../shell/dom.js";

const { layout, drawings } = JSON.parse(byId("plant").textContent);
fill(byId("diagram"), blockDiagram(layout, drawings));
