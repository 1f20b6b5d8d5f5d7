// Loads the app, or says in words why it cannot. Browsers of any age must be able to parse this.

(function () {
  function say(words) {
    document.getElementById("starting").textContent = words;
  }

  // These two stand for the browsers of late 2022 and after.
  var isRecent = window.CSS && CSS.supports("container-type", "size") && "inert" in document.body;
  if (!isRecent) {
    var needs = "It needs Safari 16, Chrome 105, Firefox 114 or later. ";
    say("This browser is too old for P-Med. " + needs + "Update it, or use another device.");
  } else if (!window.isSecureContext) {
    say("P-Med does not run over plain HTTP, where others could change it. Use https://.");
  } else if (!window.WebAssembly) {
    say("P-Med needs WebAssembly, which is turned off in this browser, as it is in Lockdown Mode.");
  } else {
    var script = document.createElement("script");
    script.type = "module";
    script.src = new URL("page.js", document.currentScript.src).href;
    script.onerror = function () {
      say("P-Med could not be loaded. Check your connection and reload.");
    };
    document.head.appendChild(script);
  }
})();
