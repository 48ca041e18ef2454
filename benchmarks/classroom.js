/** One student's hands and stopwatch, inside their tab, so that all act at once. See `classroom.py`. */

(() => {
  const PATIENCE_MS = 150_000;
  const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));
  const painted = () => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
  const text = (selector) => document.querySelector(selector)?.textContent ?? "";
  const idle = () => document.querySelector('[data-test-script-state="notRunning"]');
  const linked = (name) => new URLSearchParams(location.search).get(name);

  /** The player's state. It lives in a component's shadow root. */
  function player() {
    for (const host of document.querySelectorAll(".st-key-player *")) {
      const root = host.shadowRoot?.querySelector("[data-step][data-event]");
      if (root) return root.dataset;
    }
    return null;
  }

  async function until(what, condition) {
    const deadline = performance.now() + PATIENCE_MS;
    while (!condition()) {
      if (text(".st-key-job-search").includes("in the queue")) {
        throw new Error("a small search was queued behind the long ones");
      }
      if (performance.now() > deadline) throw new Error(`${what} never came`);
      await pause(25);
    }
    return performance.now();
  }

  const press = (target, key, keyCode) => {
    const event = { key, keyCode, bubbles: true, cancelable: true };
    target.dispatchEvent(new KeyboardEvent("keydown", event));
  };

  window.student = {
    /** Milliseconds from the start of navigation. */
    opened: until("the player", () => player() && idle()),

    /** Steps to `step` by the arrow keys and rests there, until the server has put it in the link. */
    async walk(step, pace) {
      const steps = [];
      let pressed = performance.now();
      while (Number(player().step) !== step) {
        await pause(pace);
        const from = player().step;
        pressed = performance.now();
        press(document.body, Number(from) < step ? "ArrowRight" : "ArrowLeft");
        await until("the next step", () => player().step !== from);
        await painted();
        steps.push(performance.now() - pressed);
      }
      const kept = await until("the link", () => linked("step") === player().event && idle());
      return { steps, rest: kept - pressed };
    },

    /** Presses Enter in the box that has been typed in, and waits for the new answer. */
    async enter(label, value) {
      const [box, began] = [`input[aria-label="${label}"]`, performance.now()];
      press(document.querySelector(box), "Enter", 13);
      const answered = () => text(".st-key-answer").includes("before") && player()?.step === "0";
      return (await until("the answer", () => linked("ibound") === value && answered() && idle())) - began;
    },

    view: () => ({
      step: Number(player().step),
      linkHasStep: linked("step") === player().event,
      ibound: document.querySelector('input[aria-label="i-bound"]').value,
      linkedIbound: linked("ibound"),
    }),
  };
  // Whoever runs a long solve gets no player, and nobody asks for this.
  window.student.opened.catch(() => {});
})();
