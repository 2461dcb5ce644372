document.currentScript.data=[["Lib","",[["A","Lib.A.html"],["Gone","Lib.Gone.html"]]]]
