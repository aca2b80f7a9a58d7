// The page of the 6502 in Chromium, without a GPU: the main thread's CPU time for each frame of a pan, a zoom and a
// step in time.
import { statSync } from "node:fs";
import { join } from "node:path";
import { launchChromium, openPage, settled } from "../support/browser.ts";
import { corpus, isPresent, measure, MOSKIT, row, skipped } from "./measure.ts";

const FRAMES = 60;
const SMOOTH_MILLISECONDS = 1000 / 30;

async function cpuMilliseconds(page, work) {
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const now = async () =>
    (await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration").value;
  const start = await now();
  await work();
  const seconds = (await now()) - start;
  await session.detach();
  return 1000 * seconds;
}

const nextFrame = (page) => page.evaluate(() => new Promise(requestAnimationFrame));

/** The time for each frame that the page drew while `step` was repeated. */
async function perFrame(page, step) {
  await settled(page);
  await page.evaluate(() => {
    const counter = (globalThis.counter = { frames: 0 });
    const count = () => globalThis.counter === counter && ++counter.frames && requestAnimationFrame(count);
    requestAnimationFrame(count);
  });
  const total = await cpuMilliseconds(page, async () => {
    for (let frame = 0; frame < FRAMES; frame++) await step(frame).then(() => nextFrame(page));
  });
  return total / (await page.evaluate(() => globalThis.counter.frames));
}

export default async function (folder) {
  const missing = ["corpus", "chromium"].find((need) => !isPresent(need));
  if (missing) return skipped("view: 6502", missing);
  const file = join(folder, "6502.html");
  const words = ["view", corpus("layouts/nmos-chips/6502/6502.cif"), "--sim", "run.src", "-o", file];
  const { cpuSeconds } = measure([...MOSKIT, ...words], { cwd: "examples/6502", repeats: 1 });
  row("view: write the 6502's page", {
    ours: `${cpuSeconds.toFixed(1)} s CPU, ${(statSync(file).size / 1e6).toFixed(1)} MB`,
  });

  const browser = await launchChromium();
  try {
    const { page } = await openPage(browser, file, { viewport: { width: 1920, height: 1080 } });
    const report = (name, milliseconds) =>
      row(`view: ${name}, 6502 at 1920×1080`, {
        ours: `${milliseconds.toFixed(1)} ms CPU`,
        target: "30 frames a second",
        met: milliseconds < SMOOTH_MILLISECONDS,
      });
    await page.mouse.move(900, 400);
    await page.mouse.down();
    report("a frame of a pan", await perFrame(page, (frame) => page.mouse.move(900 + 2 * frame, 400 + frame)));
    await page.mouse.up();
    report("a frame of a zoom", await perFrame(page, () => page.mouse.wheel(0, -12)));
    await page.getByRole("slider").fill("40");
    await settled(page);
    const steps = await cpuMilliseconds(page, async () => {
      for (let frame = 0; frame < FRAMES; frame++) await page.keyboard.press("ArrowRight").then(() => nextFrame(page));
    });
    report("a step in time", steps / FRAMES);
  } finally {
    await browser.close();
  }
}
