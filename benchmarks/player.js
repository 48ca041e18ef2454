/** Mounts the player with no Streamlit around it, and times it. Used by `player.py`. */

({
  async open({ script, packed, options }) {
    const address = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
    const { entry } = await import(address);
    const data = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
    const start = performance.now();
    window.player = await entry.mount(document.body, data, options);
    await new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
    return performance.now() - start;
  },

  /** From the slider's input event until the frame that shows it has been painted. */
  async time(steps) {
    const slider = document.querySelector('[aria-label="Position"]');
    const times = [];
    for (const step of steps) {
      // Starting inside a frame leaves out the wait for the display's next refresh.
      await new Promise(requestAnimationFrame);
      const start = performance.now();
      slider.value = step;
      slider.dispatchEvent(new Event("input"));
      await new Promise((painted) => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = painted;
        port2.postMessage(null);
      });
      times.push(performance.now() - start);
      if (window.player.root.dataset.step !== String(step)) throw new Error(`missed step ${step}`);
    }
    return times;
  },
});
