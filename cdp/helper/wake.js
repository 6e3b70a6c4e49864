chrome.runtime.sendMessage("wake");
